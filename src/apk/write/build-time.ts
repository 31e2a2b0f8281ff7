import { UserError } from '../../support/errors';
import { quote } from '../../support/wording';

// Not 1970: zip cannot hold it, and web servers and Python's cache take a time of 0 for none.
const FIXED_TIME = new Date('2026-01-01T00:00:00Z');
const LATEST_SECOND = 2 ** 32 - 1;

/** The time that every entry of an .apk gets. */
export function buildTime(): Date {
  const given = process.env.SOURCE_DATE_EPOCH?.trim();
  if (!given) return FIXED_TIME;
  if (/^\d+$/.test(given) && Number(given) <= LATEST_SECOND) return new Date(Number(given) * 1000);
  throw new UserError(
    `SOURCE_DATE_EPOCH is ${quote(given)}, which is not a time in seconds since 1970. Give what "git log -1 --format=%ct" prints, or unset it.`,
  );
}

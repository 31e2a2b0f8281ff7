// The variables that ADM gives to a hook.

const numbered = (prefix: string, count: number): string[] =>
  Array.from({ length: count }, (_, index) => `${prefix}${index}`);

/** What a shell sets itself, or any process may be given. */
export const COMMON_VARIABLES =
  /^(_|PATH|HOME|USER|LOGNAME|SHELL|SHLVL|TERM|LANG(UAGE)?|DISPLAY|XDG_\w+|(HTTPS?|NO)_PROXY|LC_\w+|TZ|TMPDIR|HOSTNAME|RANDOM|PPID|OLDPWD|OPTARG|OPTIND|IFS|LINENO|REPLY|FUNCNAME|SECONDS|PIPESTATUS|PS[124]|LD_LIBRARY_PATH|JAVA_HOME|CLASSPATH|PYTHONPATH|(https?|no)_proxy)$/;

export const ADM_VARIABLES: readonly string[] = [
  ...['BASE_DIR', 'REPO_DIR', 'TEMP_DIR'].map((name) => `APKG_${name}`),
  ...['NAME', 'VER', 'INST_VER', 'DIR', 'STATUS'].map((name) => `APKG_PKG_${name}`),
  ...['ARCH', 'KERNEL', 'MODEL', 'FIRMWARE', 'HOSTNAME', 'TIMEZONE'].map((name) => `AS_NAS_${name}`),
  ...['IP1', 'IP2', 'PPPOE', 'WIFI', ...numbered('ADDR_', 8), ...numbered('BOND_', 4)].map(
    (name) => `AS_NAS_INET4_${name}`,
  ),
];

// The shared libraries of a NAS. No list of ADM's was found.
import { BASE_DIR } from './folders';

export const CXX_LIBRARY = 'libstdc++.so.6';

/** The loader of glibc, where a program of any processor expects it. */
export const isSystemLoader = (path: string): boolean => /^(\/usr)?\/lib(64)?\/ld-linux[\w-]*\.so\.\d$/.test(path);

/** The parts of glibc. */
export const isGlibcLibrary = (name: string): boolean =>
  /^(lib(c|m)\.so\.6|lib(dl|resolv|nss_(files|dns|compat))\.so\.2|libpthread\.so\.0|lib(rt|util|nsl|anl|crypt|mvec|thread_db|BrokenLocale)\.so\.1|ld-linux[\w-]*\.so\.\d)$/.test(
    name,
  );

/** What any Linux with glibc is taken to have: glibc, the compiler's two libraries, and zlib. */
export const isBaseLibrary = (name: string): boolean =>
  isGlibcLibrary(name) || [CXX_LIBRARY, 'libgcc_s.so.1', 'libz.so.1'].includes(name);

/** Where the loader is taken to look by itself. Registered links are in the first two. */
export const LOADER_FOLDERS: readonly string[] = [
  ...[`${BASE_DIR}/lib`, `${BASE_DIR}/lib64`],
  ...['/lib', '/lib64', '/usr/lib', '/usr/lib64', '/usr/builtin/lib'],
];

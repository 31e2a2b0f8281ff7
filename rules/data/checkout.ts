// What the rules about a checkout share.

export const FETCH_SUBMODULES =
  'Run "git submodule update --init --recursive", or give actions/checkout "submodules: recursive".';

export const SAMPLE_POINTER = `version https://git-lfs.github.com/spec/v1\noid sha256:${'4d7a'.repeat(16)}\nsize 9437184\n`;

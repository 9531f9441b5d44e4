/** The whole environment of a process that runs a candidate. */
export function candidateEnvironment(): NodeJS.ProcessEnv {
  return process.env.CCFORGE_NO_SECCOMP === '1' ? { CCFORGE_NO_SECCOMP: '1' } : {};
}

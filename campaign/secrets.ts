const keyPrefix = /(?<![a-z])(sk|gsk|csk|hf|xai|pplx|nvapi)[-_]/;
const maxShownLength = 24;

/** A user's text for a message, unless it may be an API key: messages end up in logs and bug reports. */
export function quoted(text: string): string {
  return text.length > maxShownLength || keyPrefix.test(text) ? '(not shown)' : JSON.stringify(text);
}

/** Many providers' keys are also valid names of variables, but no name has so long a run of letters and digits. */
export function looksLikeKey(variableName: string): boolean {
  return (variableName.match(/[A-Za-z0-9]{20,}/g) ?? []).some((run) => /[a-z]/.test(run) && /[A-Z\d]/.test(run));
}

export function holdsKey(commandLine: string): boolean {
  return commandLine.split(/[\s='"]+/).some((word) => word.search(keyPrefix) === 0 && looksLikeKey(word));
}

export function namesSecret(key: string): boolean {
  return /^(openai)?(api|access|auth|secret)?(key|token|secret|password)(:|$)/.test(
    key.toLowerCase().replace(/[-_ ]/g, ''),
  );
}

export function holdsCredentials(address: string): boolean {
  const { username, password, searchParams } = new URL(address);
  return username !== '' || password !== '' || [...searchParams.keys()].some(namesSecret);
}

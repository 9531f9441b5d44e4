export function openAiHeaders(key: string | undefined, url: URL): Record<string, string> {
  if (!key) return {};
  // Azure's dated API takes a key in a header of its own, and only an Entra token, which is a JWT, as a bearer.
  const isAzureKey = url.searchParams.has('api-version') && !key.startsWith('eyJ');
  return { authorization: `Bearer ${key}`, ...(isAzureKey && { 'api-key': key }) };
}

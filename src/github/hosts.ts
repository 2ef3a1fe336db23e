import { GalleyError } from '../core/errors.js';

export const GITHUB_COM_API = 'https://api.github.com';

/** The address of the API that belongs to a host: github.com, a subdomain of GHE.com, or an Enterprise Server. */
export function apiUrlOfHost(host: string, protocol = 'https'): string {
  const [, cloud] = /^(?:api\.|www\.)?(github\.com|[^.]+\.ghe\.com)$/i.exec(host) ?? [];
  return cloud ? `https://api.${cloud.toLowerCase()}` : `${protocol}://${host}/api/v3`;
}

/** The address of the web pages that belong to an API. */
export function webUrlOfApi(apiUrl: string): string {
  const { protocol, host, pathname } = new URL(apiUrl);
  return `${protocol}//${pathname === '/' ? host.replace(/^api\./, '') : host}`;
}

/** The API's address as a user gave it, without a final slash. */
export function parseApiUrl(text: string): string {
  if (/^https?:\/\//.test(text) && URL.canParse(text)) return text.replace(/\/+$/, '');
  throw new GalleyError(`"${text}" is not the address of an API. It should be like https://HOST/api/v3.`);
}

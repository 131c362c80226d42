/** Where a shared link should lead. */

/** The public site, if the build was told of one. */
const given: unknown = import.meta.env.TSO_BASE_URL;
export const publicBase =
  typeof given === 'string' && given !== '' ? given.replace(/#.*/, '') : undefined;

export const ownBase = () => location.href.replace(/#.*/, '');

/** Why others cannot open the page's own address, if they cannot. */
export function privacy(): 'file' | 'loopback' | undefined {
  if (!location.protocol.startsWith('http')) return 'file';
  const loopback = /^(?:(?:.+\.)?localhost\.?|127(?:\.\d+){3}|0\.0\.0\.0|\[::1?\])$/;
  return loopback.test(location.hostname) ? 'loopback' : undefined;
}

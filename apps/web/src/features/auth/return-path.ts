/** Where to go after signing in. Anyone can write `next` into a link, so only the console's own pages count. */
export function safeReturnPath(next: string | undefined, origin: string): string {
  if (!next?.startsWith('/') || !URL.canParse(next, origin)) return '/';
  const url = new URL(next, origin);
  const foreign = url.origin !== origin || url.pathname.startsWith('//');
  return foreign || url.pathname === '/sign-in' ? '/' : url.pathname + url.search;
}

import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import express, { type RequestHandler, Router } from 'express';
import packedStatic from 'express-static-gzip';
import { notFound, Refusal } from '../../platform/errors/refusal.ts';

const pagePolicy = (nonce: string) =>
  [
    "default-src 'none'",
    "script-src 'self'",
    // The component library and the editor write style elements.
    `style-src 'self' 'nonce-${nonce}'`,
    // The editor draws its marks with `data:` images.
    "img-src 'self' data:",
    "font-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join('; ');

/** Serves the built dashboard. Any path that is not a file gets index.html, and the browser's router picks the view. */
export function webRouter(folder: string, prefix: string): Router {
  const page: RequestHandler = async (_request, response) => {
    const built = await readFile(join(folder, 'index.html'), 'utf8').catch(() => {
      throw new Refusal(404, 'not-built', 'The dashboard has not been built. Run npm run build.');
    });
    const nonce = randomBytes(16).toString('base64');
    const metaTags = `<meta name="exxc-prefix" content="${prefix}"><meta property="csp-nonce" nonce="${nonce}">`;
    const html = built.replace(/\b(src|href)="\.\//g, `$1="${prefix}/`).replace('</head>', `${metaTags}</head>`);
    response.set('Content-Security-Policy', pagePolicy(nonce)).type('html').send(html);
  };
  return Router()
    .use(
      '/assets',
      packedStatic(join(folder, 'assets'), {
        index: false,
        serveStatic: {
          redirect: false,
          setHeaders: (response) => response.setHeader('Cache-Control', 'public, max-age=31536000, immutable'),
        },
      }),
    )
    .use(['/assets', '/api'], (request, response) => {
      // The static handler has already set this header if it knew a compressed file that a newer build has removed.
      response.removeHeader('Content-Encoding');
      throw notFound('resource', request.originalUrl);
    })
    .get('/index.html', page)
    .use(express.static(folder, { index: false, redirect: false }))
    .get('/{*view}', page);
}

import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';
import { thirdPartyNotices } from '../../scripts/notices.js';
import { packedAssets } from './packed-assets.ts';
import { routeAccess } from './route-access.ts';

const server = process.env.EXXC_URL ?? 'http://127.0.0.1:8090';

export default defineConfig({
  // Relative, so that one build works under any path prefix.
  base: './',
  plugins: [react(), routeAccess(), packedAssets(), thirdPartyNotices()],
  // The content security policy allows no data: addresses.
  build: { assetsInlineLimit: 0 },
  server: { proxy: { '^/(api|socket\\.io|agent-link|healthz|metrics)([/?]|$)': { target: server, ws: true } } },
});

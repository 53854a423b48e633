// This import comes first, so that its requests are sent before the other modules run.
import './api/initial-prefetch.ts';
import '@mantine/core/styles.css';
import './app/global.css';
import { MantineProvider } from '@mantine/core';
import { QueryClientProvider } from '@tanstack/react-query';
import { RouterProvider } from '@tanstack/react-router';
import { setNonce } from 'get-nonce';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { StyleModule } from 'style-mod';
import { queryClient } from './api/client.ts';
import { initialPrefetch } from './api/initial-prefetch.ts';
import { router } from './app/router.tsx';
import { cssVariables, theme } from './app/theme.ts';

// Style elements need the page's nonce: those of the scroll lock, the editor (which reuses this one) and the theme.
const nonce = document.querySelector<HTMLMetaElement>('meta[property="csp-nonce"]')?.nonce ?? '';
setNonce(nonce);
StyleModule.mount(document, [], { nonce });

const app = (
  <StrictMode>
    <MantineProvider
      theme={theme}
      cssVariablesResolver={cssVariables}
      defaultColorScheme="auto"
      getStyleNonce={() => nonce}
    >
      <QueryClientProvider client={queryClient}>
        <RouterProvider router={router} />
      </QueryClientProvider>
    </MantineProvider>
  </StrictMode>
);
void initialPrefetch.then(() => createRoot(document.getElementById('root') as HTMLElement).render(app));

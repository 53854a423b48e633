import { CatchBoundary } from '@tanstack/react-router';
import { lazy, Suspense, useEffect } from 'react';
import { useFollowedJobs } from '../api/jobs.ts';
import { lifecycleRequest } from '../shared/instances/lifecycle.ts';
import { RouteError } from './route-problems.tsx';

const loadTray = () => import('../features/jobs/job-tray.tsx');
const loadDialog = () => import('../features/jobs/lifecycle-dialog.tsx');

const JobTray = lazy(async () => ({ default: (await loadTray()).JobTray }));
const LifecycleDialog = lazy(async () => ({ default: (await loadDialog()).LifecycleDialog }));

/** What floats above any page, kept out of the first load. */
export function Overlays() {
  const request = lifecycleRequest.useValue();
  const jobs = useFollowedJobs();
  // Fetched at the first key or click: during an outage it would be too late.
  useEffect(() => {
    const listening = new AbortController();
    const preload = () => void Promise.allSettled([loadTray(), loadDialog()]);
    for (const input of ['pointerdown', 'keydown'])
      addEventListener(input, preload, { once: true, signal: listening.signal });
    return () => listening.abort();
  }, []);
  return (
    <CatchBoundary getResetKey={() => 0} errorComponent={RouteError}>
      <Suspense>{request && <LifecycleDialog {...request} />}</Suspense>
      <Suspense>{jobs.length > 0 && <JobTray jobs={jobs} />}</Suspense>
    </CatchBoundary>
  );
}

import type { TemplatePlan, TemplateRequest } from '@exx/contract';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { api } from '../../api/client.ts';

type Variables = TemplateRequest['variables'];
type PlanResult = { request: TemplateRequest; plan: TemplatePlan; applied: boolean };

/** Sends the file's raw bytes, because the server detects the encoding. */
async function toTemplateRequest(file: File): Promise<TemplateRequest> {
  if (file.size > 2 * 1024 * 1024) throw new Error(`${file.name} is larger than 2 MiB, the limit for a template.`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  return {
    file: file.name,
    content: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join('')),
    variables: {},
  };
}

const fetchPlan = async (request: TemplateRequest): Promise<PlanResult> => ({
  request,
  plan: await api('POST /template-plans', { body: request }),
  applied: false,
});

export function useTemplate() {
  const [shown, setShown] = useState<PlanResult | null>(null);
  const [given, setGiven] = useState<Variables>({});
  const { mutate, isPending, error } = useMutation({
    mutationFn: (work: () => Promise<PlanResult>) => work(),
    gcTime: 0,
  });
  // A callback passed to `mutate` fires only for the latest call, so an older result cannot replace a newer one.
  const show = (work: () => Promise<PlanResult>) => mutate(work, { onSuccess: (result) => setShown(result) });
  return {
    shown,
    given,
    setGiven,
    busy: isPending,
    error,
    outdated: shown !== null && shown.request.variables !== given,
    open(file: File) {
      const variables = {};
      setShown(null);
      setGiven(variables);
      show(async () => fetchPlan({ ...(await toTemplateRequest(file)), variables }));
    },
    plan(variables: Variables) {
      setGiven(variables);
      if (shown) show(() => fetchPlan({ ...shown.request, variables }));
    },
    apply({ request, plan: { version } }: PlanResult) {
      show(async () => ({
        request,
        applied: true,
        plan: await api('POST /template-runs', { body: { ...request, version } }),
      }));
    },
  };
}

import type { ClientEvent, Route } from '@exx/contract';
import { authorise } from '../../access/auth/authorise.ts';
import type { Caller } from '../../platform/caller.ts';

const SCOPE_TEXTS = {
  self: '',
  any: 'in some installation, and covers only what the grants allow',
  all: 'in all installations',
  named: 'in each installation that the request concerns',
};

/**
 * Finds the scope by calling `authorise` with trial grants, so that the description cannot drift from the real check.
 */
function scopeOf(endpoint: Route | ClientEvent, namesInstallation: boolean): keyof typeof SCOPE_TEXTS {
  if (endpoint.scope) return typeof endpoint.scope === 'function' ? 'named' : endpoint.scope;
  const named = namesInstallation ? { installation: 'named' } : {};
  function admits(installation: string) {
    const caller = { grants: [{ installation, role: endpoint.access }] } as Caller;
    try {
      authorise(caller, endpoint, { params: named, body: named });
      return true;
    } catch {
      return false;
    }
  }
  return admits('another') ? 'any' : admits('named') ? 'named' : 'all';
}

export function accessOf(endpoint: Route | ClientEvent, namesInstallation: boolean) {
  const role = endpoint.access;
  if (role === 'public') return { description: 'Needs no credentials.', 'x-role': role };
  const scope = scopeOf(endpoint, namesInstallation);
  const description =
    scope === 'self' ? 'Needs no role: it concerns your own account.' : `Needs the role ${role} ${SCOPE_TEXTS[scope]}.`;
  return { description, 'x-role': role, 'x-scope': scope };
}

import type { ClientEvent, Route } from '@exx/contract';
import { authorise } from '../../access/auth/authorise.ts';
import type { Caller } from '../../platform/caller.ts';

const PLACES = {
  self: '',
  any: 'in some installation, and covers only what the grants allow',
  all: 'in all installations',
  named: 'in each installation that the request concerns',
};

/** Asks the guard itself, so that the description cannot drift from it. */
function scopeOf(guarded: Route | ClientEvent, namesInstallation: boolean): keyof typeof PLACES {
  if (guarded.scope) return typeof guarded.scope === 'function' ? 'named' : guarded.scope;
  const named = namesInstallation ? { installation: 'named' } : {};
  function admits(installation: string) {
    const caller = { grants: [{ installation, role: guarded.access }] } as Caller;
    try {
      authorise(caller, guarded, { params: named, body: named });
      return true;
    } catch {
      return false;
    }
  }
  return admits('another') ? 'any' : admits('named') ? 'named' : 'all';
}

export function accessOf(guarded: Route | ClientEvent, namesInstallation: boolean) {
  const role = guarded.access;
  if (role === 'public') return { description: 'Needs no credentials.', 'x-role': role };
  const scope = scopeOf(guarded, namesInstallation);
  const description =
    scope === 'self' ? 'Needs no role: it concerns your own account.' : `Needs the role ${role} ${PLACES[scope]}.`;
  return { description, 'x-role': role, 'x-scope': scope };
}

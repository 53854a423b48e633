import { conflict, messageOf, notFound } from '../../platform/errors/refusal.ts';
import type { Feature } from '../../platform/feature.ts';
import { list } from '../../platform/http/list.ts';

interface ScenarioServices {
  scenarios: ScenarioScript[];
}

/** A fault that an extension can cause on purpose. */
export interface ScenarioScript {
  id: string;
  title: string;
  description: string;
  /** Checks the system itself, because a user may have repaired the fault by hand. */
  isActive(): boolean;
  trigger(user: string): Promise<unknown>;
  undo(user: string): Promise<unknown>;
}

const viewOf = ({ id, title, description, isActive }: ScenarioScript) => ({
  id,
  title,
  description,
  active: isActive(),
});

export const scenariosFeature: Feature<ScenarioServices> = ({ scenarios }) => {
  let changing: ScenarioScript | undefined;
  return {
    routes: {
      'GET /scenarios': () => list(scenarios.map(viewOf)),

      async 'PUT /scenarios/:scenario'({ params, body: { active }, caller: { user } }) {
        const script = scenarios.find(({ id }) => id === params.scenario);
        if (!script) throw notFound('scenario', params.scenario);
        if (changing) throw conflict(`"${changing.title}" is still being changed. Try again in a moment.`);
        changing = script;
        try {
          if (active !== script.isActive()) await (active ? script.trigger(user) : script.undo(user));
        } catch (error) {
          throw conflict(messageOf(error));
        } finally {
          changing = undefined;
        }
        return viewOf(script);
      },
    },
  };
};

import type { Feature } from '../../platform/feature.ts';
import { list } from '../../platform/http/list.ts';
import { conflict, messageOf, notFound } from '../../platform/errors/refusal.ts';
import { type ScenarioScript, scenariosOf } from './scenarios.ts';

const viewOf = ({ id, title, description, isActive }: ScenarioScript) => ({
  id,
  title,
  description,
  active: isActive(),
});

export const scenarios: Feature = (services) => {
  let changing: ScenarioScript | undefined;
  return {
    routes: {
      'GET /scenarios': () => list(scenariosOf(services).map(viewOf)),

      async 'PUT /scenarios/:scenario'({ params, body: { active }, caller: { user } }) {
        const script = scenariosOf(services).find(({ id }) => id === params.scenario);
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

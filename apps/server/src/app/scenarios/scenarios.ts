import type { Services } from '../services.ts';

/** A fault that an extension can cause on purpose. */
export interface ScenarioScript {
  id: string;
  title: string;
  description: string;
  /** Judged from the system itself, since a user may mend the fault by hand. */
  isActive(): boolean;
  trigger(user: string): Promise<unknown>;
  undo(user: string): Promise<unknown>;
}

const registered = new WeakMap<Services, ScenarioScript[]>();

export const registerScenarios = (services: Services, scripts: ScenarioScript[]) =>
  void registered.set(services, scripts);

export const scenariosOf = (services: Services) => registered.get(services) ?? [];

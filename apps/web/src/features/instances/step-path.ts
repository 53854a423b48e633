/** A value that holds from its time until the next step's; null is a gap. */
export type Step = [at: number, value: number | null];

interface Viewport {
  from: number;
  to: number;
  /** The time at which the last step ends. */
  until: number;
  max: number;
  width: number;
  height: number;
}

/** SVG paths of the steps' outline and of the area below it. */
export function stepPaths(steps: Step[], { from, to, until, max, width, height }: Viewport) {
  const round = (value: number) => Math.round(value * 10) / 10;
  const x = (at: number) => round(((Math.min(Math.max(at, from), to) - from) / (to - from)) * width);
  let line = '';
  let area = '';
  let joined = false;
  for (const [index, [at, value]] of steps.entries()) {
    const end = Math.min(steps[index + 1]?.[0] ?? until, until);
    if (value === null || end <= from || at > until) {
      joined = false;
      continue;
    }
    const y = round(height - (value / max) * height);
    line += `${joined ? 'V' : `M${x(at)} `}${y}H${x(end)}`;
    area += `M${x(at)} ${height}V${y}H${x(end)}V${height}Z`;
    joined = true;
  }
  return { line, area };
}

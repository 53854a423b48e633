import classes from './map.module.css';

export interface Wire {
  key: string;
  /** `from` and `to` are vertical positions, measured in rows from the lane's top. */
  from: number;
  to: number;
  active: boolean;
  width?: number;
}

/** The lines between two columns of a lane. Screen readers skip them, because the nodes have the same information. */
export function Wires({ rows, wires }: { rows: number; wires: Wire[] }) {
  return (
    <svg
      className={classes.wires}
      style={{ height: `calc(${rows} * var(--row))` }}
      viewBox={`0 0 1 ${rows}`}
      preserveAspectRatio="none"
      aria-hidden
    >
      {wires.map(({ key, from, to, active, width = 1.5 }) => (
        <path key={key} d={`M0 ${from}C.5 ${from} .5 ${to} 1 ${to}`} strokeWidth={width} data-active={active} />
      ))}
    </svg>
  );
}

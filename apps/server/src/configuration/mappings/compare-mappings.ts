import type { ComparedMappingLine, MappingVerdict } from '@exx/contract';
import { type Mapping, toLineView } from './read-mapping.ts';

type Line = Mapping['lines'][number];

function verdictOf(given?: Line, deployed?: Line): MappingVerdict {
  if (!given) return 'removed';
  if (!deployed) return 'added';
  if (given.content === deployed.content) return 'same';
  if (!given.created || !deployed.created || given.created === deployed.created) return 'different';
  return given.created > deployed.created ? 'newer' : 'older';
}

/** Equal lines pair up wherever they stand, so an inserted line shifts nothing; the others pair up in order. */
function compareLines(given: Line[], deployed: Line[]): ComparedMappingLine[] {
  const byContent = new Map<string, Line[]>();
  for (const line of deployed) {
    const equal = byContent.get(line.content);
    if (equal) equal.push(line);
    else byContent.set(line.content, [line]);
  }
  const equalLines = given.map(({ content }) => byContent.get(content)?.shift());
  const paired = new Set(equalLines);
  const unpaired = deployed.filter((line) => !paired.has(line));
  const pair = (givenLine?: Line, deployedLine?: Line) => ({
    verdict: verdictOf(givenLine, deployedLine),
    given: givenLine ? toLineView(givenLine) : null,
    deployed: deployedLine ? toLineView(deployedLine) : null,
  });
  const givenPairs = given.map((line, index) => pair(line, equalLines[index] ?? unpaired.shift()));
  return [...givenPairs, ...unpaired.map((line) => pair(undefined, line))];
}

function fileVerdict(given: Mapping | null, deployed: Mapping | null, lines: ComparedMappingLine[]): MappingVerdict {
  if (given?.digest === deployed?.digest) return 'same';
  if (!given) return 'removed';
  if (!deployed) return 'added';
  if (given.problem || deployed.problem) return 'different';
  const has = (wanted: MappingVerdict) => lines.some(({ verdict }) => verdict === wanted);
  if (has('older')) return has('newer') ? 'mixed' : 'older';
  if (has('newer')) return 'newer';
  return lines.every(({ verdict }) => verdict === 'same') ? 'equivalent' : 'different';
}

/** Pass null for a side that has no file. */
export function compareMappings(given: Mapping | null, deployed: Mapping | null) {
  const lines = compareLines(given?.lines ?? [], deployed?.lines ?? []);
  return { verdict: fileVerdict(given, deployed, lines), lines };
}

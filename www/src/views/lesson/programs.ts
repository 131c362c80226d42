/** The programs of the lesson's first four levels. */

export function storeBuffering(isFenced: boolean): string {
  const process = (name: string, own: string, other: string) => `process ${name} {
  local r = -1
  ${own} = 1${isFenced ? '\n  fence' : ''}
  r = ${other}
}
`;
  return `var x = 0
var y = 0

${process('P1', 'x', 'y')}
${process('P2', 'y', 'x')}
target P1.r == 0 & P2.r == 0
`;
}

/** The writes of Peterson's lock that a fence may follow. Links name them by their `id`. */
export const FENCE_PLACES = [1, 2].flatMap((me) =>
  [`flag${me} = 1`, `turn = ${3 - me}`].map((write, at) => ({
    id: `${me}${'ab'.charAt(at)}`,
    process: `P${me}`,
    write,
  })),
);

export function peterson(fences: readonly string[]): string {
  const process = (me: number) => {
    const entry = FENCE_PLACES.filter(({ process }) => process === `P${me}`).flatMap(
      ({ id, write }) => (fences.includes(id) ? [write, 'fence'] : [write]),
    );
    return `process P${me} {
  loop {
    ${entry.join('\n    ')}
    await flag${3 - me} == 0 || turn == ${me}
    cs: flag${me} = 0
  }
}
`;
  };
  return `var flag1 = 0
var flag2 = 0
var turn = 1

${process(1)}
${process(2)}
target P1.cs & P2.cs
`;
}

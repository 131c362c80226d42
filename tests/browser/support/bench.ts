/** Prints a figure of `docs/benchmarks.md` beside its target. */
export function row(work: string, target: string, measured: string, met: boolean): void {
  console.log(`| ${work} | ${target} | ${measured} | ${met ? 'yes' : '**no**'} |`);
}

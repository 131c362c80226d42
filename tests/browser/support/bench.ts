/** Prints a row of the table in `docs/benchmarks.md`. */
export function row(work: string, target: string, measured: string, met: boolean): void {
  console.log(`| ${work} | ${target} | ${measured} | ${met ? 'yes' : '**no**'} |`);
}

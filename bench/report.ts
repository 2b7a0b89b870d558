export function percentile(values: number[], fraction: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * fraction) - 1] ?? NaN;
}

export function median(values: number[]): number {
  return percentile(values, 0.5);
}

export function reportGoal(name: string, value: number, goal: { atLeast: number } | { atMost: number }): void {
  const [isMet, wording] =
    "atLeast" in goal
      ? [value >= goal.atLeast, `at least ${goal.atLeast}`]
      : [value <= goal.atMost, `at most ${goal.atMost}`];
  console.log(`${name}: ${Number(value.toPrecision(3))} (goal: ${wording}${isMet ? "" : ", MISSED"})`);
}

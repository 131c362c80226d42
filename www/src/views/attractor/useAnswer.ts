import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { latestOnly } from '../../core/state/async.ts';

/**
 * The last answer of a worker about `subject`, asked for again whenever `inputs` change. An older
 * answer stands in while the next is on its way, but never one about another subject.
 */
export function useAnswer<Answer>(
  subject: object,
  ask: () => Promise<Answer>,
  inputs: readonly unknown[] = [],
): Answer | undefined {
  const [last, setLast] = useState<{ subject: object; answer: Answer }>();
  const inTurn = useMemo(latestOnly, []);
  useLayoutEffect(() => {
    void inTurn(async () => setLast({ subject, answer: await ask() }));
  }, [subject, ...inputs]);
  return last?.subject === subject ? last.answer : undefined;
}

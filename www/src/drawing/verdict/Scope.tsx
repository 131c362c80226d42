import { BadgeCheck } from 'lucide-preact';
import type { ComponentChildren } from 'preact';
import type { Semantics } from '../../../pkg/tso_games.js';
import { modelOf } from '../../core/state/models.ts';

interface Props {
  semantics: Semantics;
  isCertified: boolean;
  children?: ComponentChildren;
}

/** How far an answer holds. */
export function Scope({ semantics, isCertified, children }: Props) {
  const scope = modelOf(semantics).queues === 'none' ? 'runs of any length' : 'unbounded buffers';
  return (
    <p class="verdict-checked">
      {isCertified && <BadgeCheck aria-hidden="true" />}
      Holds for {scope}
      {isCertified ? '; certificate checked.' : '.'} {children}
    </p>
  );
}

import { FastForward, RotateCcw, Square } from 'lucide-preact';
import {
  resumeSearches,
  stopSearches,
  type Bounded,
  type Searching,
} from '../../core/state/searching.ts';
import { Button } from '../../drawing/ui/Button.tsx';

interface Props {
  searching: Searching<Bounded>;
  doing?: string;
}

/** What the search is doing, or why it gave no answer. */
export function Search({ searching, doing = 'Searching…' }: Props) {
  const status = searching.status.value;
  switch (status.kind) {
    case 'searching': {
      const { stage, vertices = 0, seconds = 0 } = status.progress ?? {};
      return (
        <div class="verdict-search late">
          <p class="verdict-summary soft">{doing}</p>
          <p class="verdict-details" aria-live="off">
            {stage && `${stage}: ${vertices.toLocaleString('en')} stored, ${seconds.toFixed(1)} s`}
          </p>
          <Button icon={Square} label="Stop" onClick={stopSearches} />
        </div>
      );
    }
    case 'answered':
      return status.answer.exhausted === 'time' ? (
        <div class="verdict-actions">
          <Button
            icon={FastForward}
            label={`Search for ${searching.longerSeconds} s`}
            onClick={() => searching.searchLonger()}
          />
        </div>
      ) : null;
    default:
      return (
        <>
          <p class={status.kind === 'failed' ? 'verdict-summary fault' : 'verdict-summary'}>
            {status.kind === 'failed' ? status.message : 'Stopped before there was an answer.'}
          </p>
          <div class="verdict-actions">
            <Button
              icon={RotateCcw}
              label="Search again"
              onClick={status.kind === 'failed' ? () => searching.start() : resumeSearches}
            />
          </div>
        </>
      );
  }
}

import { ArrowRight } from 'lucide-preact';
import { THREE_PROCESSES } from '../gallery/examples.ts';
import { title } from '../state/state.ts';
import './door.css';
import { openStory } from './telling.ts';

/** The way from the first screen into the story. */
export function StoryDoor() {
  if (title.value !== THREE_PROCESSES.title) return null;
  return (
    <button type="button" class="story-door" onClick={() => openStory('load')}>
      <span>
        <strong>Store against load: the story</strong>
        Turn the buffers round: who wins now?
      </span>
      <ArrowRight aria-hidden="true" />
    </button>
  );
}

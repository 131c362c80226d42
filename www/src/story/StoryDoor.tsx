import { ArrowRight } from 'lucide-preact';
import { title } from '../state/state.ts';
import './door.css';
import { STORIES } from './stories.ts';
import { openStory } from './telling.ts';

/** The way from an example into the story that is told on it. */
export function StoryDoor() {
  const name = (['load', 'update'] as const).find(
    (name) => STORIES[name].example.title === title.value,
  );
  if (!name) return null;
  return (
    <button type="button" class="story-door" onClick={() => openStory(name)}>
      <span>
        <strong>{STORIES[name].label}: the story</strong>
        Turn the buffers round: who wins now?
      </span>
      <ArrowRight aria-hidden="true" />
    </button>
  );
}

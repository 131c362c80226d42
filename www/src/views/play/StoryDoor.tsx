import { ArrowRight } from 'lucide-preact';
import { COVERS, openStory } from '../../core/gallery/stories.ts';
import { shownExample } from '../../core/gallery/shown.ts';
import './door.css';

/** The way from an example into the story that is told on it. */
export function StoryDoor() {
  const name = (['load', 'update'] as const).find(
    (name) => COVERS[name].example === shownExample.value?.entry,
  );
  if (!name) return null;
  return (
    <button type="button" class="story-door" onClick={() => openStory(name)}>
      <span>
        <strong>{COVERS[name].label}: the story</strong>
        {COVERS[name].question}
      </span>
      <ArrowRight aria-hidden="true" />
    </button>
  );
}

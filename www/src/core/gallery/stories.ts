/** Which story is told, how far, and how one opens. The telling itself is a view. */
import { batch } from '@preact/signals';
import { display, option, textOption, title, update } from '../state/state.ts';
import { LAST_WRITE_WINS, openExample, THREE_PROCESSES } from './examples.ts';

/** The keys are saved in links. */
export const COVERS = {
  load: {
    label: 'Store against load',
    question: 'Turn the buffers round: who wins now?',
    example: THREE_PROCESSES,
  },
  update: {
    label: 'Update fairness',
    question: 'Both writes must arrive. Who says which is last?',
    example: LAST_WRITE_WINS,
  },
  dual: {
    label: 'Why not dual?',
    question: 'What goes wrong with the paper’s rules word for word?',
    example: THREE_PROCESSES,
  },
};

export type StoryName = keyof typeof COVERS;

export const storyName = option('story', ['load', 'update', 'dual']);
export const beat = textOption('beat', '0');
/** The audience's choices by act, then by question: `/0.2/1`. */
export const picks = textOption('picks');

/** Opens a story on the paper's program, even if the visitor has one of her own. */
export function openOnExample(name: StoryName): void {
  const shown = display.value;
  batch(() => {
    openExample({ ...COVERS[name].example, view: 'story' });
    storyName.set(name);
    display.set(shown);
  });
}

/** Opens a story. The visitor's own program stays, and so do her edits to the story's. */
export function openStory(name: StoryName = storyName.value): void {
  if (title.value !== '' && title.value !== COVERS[name].example.title) {
    openOnExample(name);
    return;
  }
  batch(() => {
    if (name !== storyName.value) {
      beat.set('0');
      picks.set('');
    }
    storyName.set(name);
    update({ view: 'story' });
  });
}

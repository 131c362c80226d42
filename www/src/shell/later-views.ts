/** The views that are fetched after the first screen, as one file. */
export { AttractorView } from '../views/attractor/AttractorView.tsx';
export { ConstructionChoice, ConstructionView } from '../views/construction/ConstructionView.tsx';
export { LessonView, LevelChoice } from '../views/lesson/LessonView.tsx';
export { StoryChoice, StoryView } from '../views/story/StoryView.tsx';
export { TableView } from '../views/table/TableView.tsx';

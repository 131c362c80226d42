/** The page's views and the header's actions. A new one takes a line here. */
import type { ComponentType } from 'preact';
import type { Settings } from '../../pkg/tso_games.js';
import { AttractorView } from '../views/attractor/AttractorView.tsx';
import { CompareView } from '../views/compare/CompareView.tsx';
import { ConstructionChoice, ConstructionView } from '../views/construction/ConstructionView.tsx';
import { showConstructions } from '../views/construction/starters.ts';
import { ModelPair } from '../drawing/board/ModelPair.tsx';
import { ExportButton } from './figures/ExportButton.tsx';
import { PlayView } from '../views/play/PlayView.tsx';
import { reachSettings, ReachView, RunsChoice } from '../views/reach/ReachView.tsx';
import { RecentButton } from './share/Recent.tsx';
import { ShareButton } from './share/Share.tsx';
import { StoryChoice, StoryView } from '../views/story/StoryView.tsx';
import { openStory } from '../core/gallery/stories.ts';
import { TableView } from '../views/table/TableView.tsx';
import { HelpButton } from './Help.tsx';
import { PresentButton } from './presenting.tsx';
import { ThemeButton } from './Theme.tsx';

export interface View {
  /** Saved in links, so it never changes. */
  id: string;
  label: string;
  /** The settings that make a difference to this view, and are offered above it. */
  settings: readonly (keyof Settings)[];
  /** More controls for that bar. */
  Controls?: ComponentType;
  /** What its tab does, if that is more than to show it. */
  open?: () => void;
  /** Fills the room below the settings. */
  Component: ComponentType;
}

const GAME = ['objective', 'fairness', 'semantics'] as const;

export const views: readonly [View, ...View[]] = [
  { id: 'play', label: 'Play', settings: GAME, Component: PlayView },
  {
    id: 'story',
    label: 'Story',
    settings: [],
    Controls: StoryChoice,
    open: openStory,
    Component: StoryView,
  },
  { id: 'attractor', label: 'Attractor', settings: GAME, Component: AttractorView },
  {
    id: 'compare',
    label: 'Compare',
    settings: ['objective', 'fairness'],
    Controls: ModelPair,
    Component: CompareView,
  },
  { id: 'table', label: 'All games', settings: [], Controls: ModelPair, Component: TableView },
  {
    id: 'reach',
    label: 'Reachability',
    get settings() {
      return reachSettings();
    },
    Controls: RunsChoice,
    Component: ReachView,
  },
  {
    id: 'construction',
    label: 'Constructions',
    settings: [],
    Controls: ConstructionChoice,
    open: showConstructions,
    Component: ConstructionView,
  },
];

export const actions: readonly ComponentType[] = [
  PresentButton,
  ShareButton,
  ExportButton,
  RecentButton,
  HelpButton,
  ThemeButton,
];

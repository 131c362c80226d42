/** The page's views, its tabs and the header's actions. A new one takes a line here. */
import { h, type ComponentType } from 'preact';
import type { Settings } from '../../pkg/tso_games.js';
import { varied } from '../core/state/compared.ts';
import { CompareView } from '../views/compare/CompareView.tsx';
import { showConstructions } from '../views/construction/starters.ts';
import { Comparison } from '../drawing/board/Comparison.tsx';
import { lazy } from '../drawing/ui/lazy.tsx';
import { ExportButton } from './figures/ExportButton.tsx';
import { PlayView } from '../views/play/PlayView.tsx';
import { reachSettings, ReachView, RunsChoice } from '../views/reach/ReachView.tsx';
import { RecentButton } from './share/Recent.tsx';
import { ShareButton } from './share/Share.tsx';
import { showLesson } from '../views/lesson/progress.ts';
import { HelpButton } from './Help.tsx';
import { PresentButton } from './presenting.tsx';
import { ThemeButton } from './Theme.tsx';

export interface View {
  /** Saved in links, so it never changes. */
  id: string;
  /** The settings that make a difference to this view, and are offered above it. */
  settings: readonly (keyof Settings)[];
  /** More controls for that bar. */
  Controls?: ComponentType;
  /** Fills the room below the settings. */
  Component: ComponentType;
}

const later = (name: keyof typeof import('./later-views.ts')) =>
  lazy(async () => (await import('./later-views.ts'))[name], h('div', { 'aria-busy': true }));

const GAME = ['objective', 'fairness', 'semantics'] as const;

/** The first is shown for a name that no view has. */
export const views: readonly [View, ...View[]] = [
  { id: 'play', settings: GAME, Component: PlayView },
  { id: 'lesson', settings: [], Controls: later('LevelChoice'), Component: later('LessonView') },
  { id: 'story', settings: [], Controls: later('StoryChoice'), Component: later('StoryView') },
  { id: 'attractor', settings: GAME, Component: later('AttractorView') },
  {
    id: 'compare',
    get settings() {
      return GAME.filter((setting) => setting !== varied.value);
    },
    Controls: Comparison,
    Component: CompareView,
  },
  { id: 'table', settings: [], Controls: Comparison, Component: later('TableView') },
  {
    id: 'reach',
    get settings() {
      return reachSettings();
    },
    Controls: RunsChoice,
    Component: ReachView,
  },
  {
    id: 'construction',
    settings: [],
    Controls: later('ConstructionChoice'),
    Component: later('ConstructionView'),
  },
];

/** A tab holds the views that answer one question. There are never more than seven. */
export interface Tab {
  label: string;
  question: string;
  views: readonly [string, ...string[]];
  /** What it does, if that is more than to show the first of them. */
  open?: () => void;
}

export const tabs: readonly Tab[] = [
  { label: 'Learn', question: 'What is this about?', views: ['lesson', 'story'], open: showLesson },
  { label: 'Play', question: 'Who wins, and how?', views: ['play'] },
  { label: 'Attractor', question: 'Why does she win?', views: ['attractor'] },
  { label: 'Check', question: 'Can it go wrong?', views: ['reach'] },
  {
    label: 'Compare',
    question: 'Does the memory model matter, or fairness?',
    views: ['compare', 'table'],
  },
  {
    label: 'Constructions',
    question: 'Why are these games hard?',
    views: ['construction'],
    open: showConstructions,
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

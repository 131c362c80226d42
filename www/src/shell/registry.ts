/** The page's views and the header's actions. A new one takes a line here. */
import type { ComponentType } from 'preact';
import type { Settings } from '../../pkg/tso_games.js';
import { PlayView } from '../play/PlayView.tsx';
import { RecentButton } from '../share/Recent.tsx';
import { ShareButton } from '../share/Share.tsx';
import { HelpButton } from './Help.tsx';
import { PresentButton } from './presenting.tsx';
import { ThemeButton } from './Theme.tsx';

export interface View {
  /** Saved in links, so it never changes. */
  id: string;
  label: string;
  /** The settings that make a difference to this view, and are offered above it. */
  settings: readonly (keyof Settings)[];
  /** Fills the room below the settings. */
  Component: ComponentType;
}

const GAME = ['objective', 'fairness', 'semantics'] as const;

export const views: readonly [View, ...View[]] = [
  { id: 'play', label: 'Play', settings: GAME, Component: PlayView },
];

export const actions: readonly ComponentType[] = [
  PresentButton,
  ShareButton,
  RecentButton,
  HelpButton,
  ThemeButton,
];

/** The six levels. They fix the program and the task; the solver says when it is done. */
import type { Semantics } from '../../../pkg/tso_games.js';
import { parse, withSettings } from '../../core/wasm/solver.ts';
import { THREE_PROCESSES } from '../../core/gallery/examples.ts';
import { peterson, storeBuffering } from './programs.ts';
import { beatTheSolver, failToBeatIt, failToReach, mend, reachTarget, type Task } from './tasks.ts';

export interface Level {
  title: string;
  /** What is new in it. */
  story: string;
  goal: string;
  /** What it has shown, once it is done. */
  moral: string;
  program: (fences: readonly string[]) => string;
  task: Task;
}

function paperUnder(semantics: Semantics): string {
  const { program } = THREE_PROCESSES;
  const settings = parse(program).program?.settings;
  return settings ? withSettings(program, { ...settings, semantics }) : program;
}

export const LEVELS: readonly Level[] = [
  {
    title: 'Both see 0',
    story:
      'Each process writes one variable and then reads the other, so one of them should see a 1. But a write first waits in its process’s store buffer, and reaches memory only when you flush it. Click a line to run it.',
    goal: 'Get both reads to see 0.',
    moral:
      'Neither write had reached memory when the other process looked. Real x86 processors do this.',
    program: () => storeBuffering(false),
    task: reachTarget,
  },
  {
    title: 'Fences',
    story:
      'Now a memory fence, mf for short, follows each write. A process can pass it only when its buffer is empty: click a message to flush it to memory.',
    goal: 'Try again to get both reads to see 0.',
    moral: 'With the fences, whoever reads last finds the other’s write in memory.',
    program: () => storeBuffering(true),
    task: failToReach,
  },
  {
    title: 'Break a lock',
    story:
      'In Peterson’s lock each process raises its flag and gives the turn away. It enters the critical section, cs, if the other’s flag is down or the turn has come back.',
    goal: 'Get both processes into cs at once.',
    moral:
      'The lock was designed for writes that others see at once. With store buffers it does not lock.',
    program: () => peterson([]),
    task: reachTarget,
  },
  {
    title: 'Mend it',
    story:
      'Fences are slow, so you get only two. The solver will try every way to break your lock.',
    goal: 'Place the fences so that both processes can never be in cs at once.',
    moral: 'A buffer empties in order, so one fence after the second write waits for both.',
    program: peterson,
    task: mend,
  },
  {
    title: 'Beat the solver',
    story:
      'Now it is a game, and each process is an automaton: wr writes, and rd waits to read a value. The solver is the process player: each turn she runs one instruction, and she may not leave a process waiting for ever. You are the update player, and after each instruction you flush what you like, or nothing.',
    goal: 'Force P3 into its target, qF.',
    moral:
      'The writes waited for you, so you could see P3’s branch first and then put them in order.',
    program: () => THREE_PROCESSES.program,
    task: beatTheSolver,
  },
  {
    title: 'Turn the buffers round',
    story:
      'The same game with load buffers: a write reaches memory at once, and the news of it waits in a buffer on its way to each process. You decide when it is delivered.',
    goal: 'Try again to force P3 into qF.',
    moral:
      'Here the process player fixes the order of the writes, and you can only delay them. The two kinds of buffer reach the same states, yet their games differ.',
    program: () => paperUnder('load'),
    task: failToBeatIt,
  },
];

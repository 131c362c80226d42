/** The examples, grouped as a tour of the paper. */
import { LAST_WRITE_WINS, THREE_PROCESSES, type Entry } from './examples.ts';
import twoPlusTwoW from './programs/2+2W.litmus?raw';
import bakery from './programs/bakery.tso?raw';
import dekkerCode from './programs/dekker-code.tso?raw';
import dekkerFenced from './programs/dekker-fenced.tso?raw';
import dekker from './programs/dekker.tso?raw';
import differs from './programs/differs.qdimacs?raw';
import fenceAfterWrite from './programs/fence-after-write.tso?raw';
import fenceBeforeWrite from './programs/fence-before-write.tso?raw';
import fiveRules from './programs/five-rules.tso?raw';
import hiddenTwo from './programs/hidden-two.tso?raw';
import iriw from './programs/IRIW.litmus?raw';
import lamportFast from './programs/lamport-fast.tso?raw';
import lb from './programs/LB.litmus?raw';
import messagePassing from './programs/message-passing.tso?raw';
import messageWaits from './programs/message-waits.tso?raw';
import mp from './programs/MP.litmus?raw';
import noBound from './programs/no-bound.tso?raw';
import oneView from './programs/one-view.tso?raw';
import overtaking from './programs/overtaking.pcs?raw';
import petersonCode from './programs/peterson-code.tso?raw';
import petersonFenced from './programs/peterson-fenced.tso?raw';
import peterson from './programs/peterson.tso?raw';
import roundRobin from './programs/round-robin.tso?raw';
import sb from './programs/SB.litmus?raw';
import sendReceive from './programs/send-receive.pcs?raw';
import seqlock from './programs/seqlock.tso?raw';
import smallestDifference from './programs/smallest-difference.tso?raw';
import smallestRace from './programs/smallest-race.tso?raw';
import spinWait from './programs/spin-wait.tso?raw';
import starvedProcess from './programs/starved-process.tso?raw';
import testAndSet from './programs/test-and-set.tso?raw';
import ticketCode from './programs/ticket-code.tso?raw';
import ticketFenced from './programs/ticket-fenced.tso?raw';
import ticket from './programs/ticket.tso?raw';
import workStealing from './programs/work-stealing.tso?raw';
import writesForEver from './programs/writes-for-ever.tso?raw';

const LIVE_AND_SAFE = {
  objective: 'inf(P1.cs) & inf(P2.cs) & never(target)',
  fairness: 'eventual+transition',
  semantics: 'store',
} as const;

export const GALLERY: { heading: string; examples: Entry[] }[] = [
  {
    heading: 'The rules and the plain games',
    examples: [
      {
        title: 'The rules of TSO',
        about:
          'One process writes, reads its own write, reads another variable, skips and fences. Watch where each read gets its value, and what has to happen before the fence.',
        program: fiveRules,
      },
      {
        title: 'A fence before a write',
        about:
          'The fence meets an empty buffer. The read then finds the process’s own write, in the buffer or in memory, whatever the update player does.',
        program: fenceBeforeWrite,
      },
      {
        title: 'A fence after a write',
        about:
          'The fence needs the buffer to be flushed. See what the update player gains by doing nothing, and then switch on update fairness.',
        program: fenceAfterWrite,
        anyGame: true,
      },
      {
        title: 'Writing for ever',
        about:
          'One process writes without end, so its buffer has no bound. The verdict still holds for buffers of any length.',
        program: writesForEver,
      },
      {
        title: 'Many buffers, one view',
        about:
          'A process cannot tell two buffers apart that show it the same values and are both empty or both not. That is why this arena is finite, though the buffer has no bound.',
        program: oneView,
        view: 'attractor',
      },
      {
        title: 'A quantified formula',
        about:
          'One process tries both values of x1, and picks an x2 for each. Its variables are its stack, which makes even plain games PSPACE-hard.',
        source: { kind: 'qbf', text: differs },
      },
    ],
  },
  {
    heading: 'Update fairness',
    examples: [
      {
        title: 'Waiting for a message',
        about:
          'P2 can do nothing until the write of P1 has reached memory. Switch update fairness off and on, and see who minds the deadlock.',
        program: messageWaits,
        anyGame: true,
      },
      {
        title: 'A buffer as a channel',
        about:
          'The buffer of Proc1 holds a perfect channel, and Proc2 hands its oldest message back. Follow the message a once around.',
        source: { kind: 'pcs-update', text: sendReceive },
      },
      {
        title: 'A small gap',
        about:
          'As the paper prints the construction, Proc1 can wait for b while Proc2 rotates a away. Watch the message a get lost.',
        source: { kind: 'pcs-update', text: overtaking, asPrinted: true },
      },
      {
        title: 'The gap repaired',
        about:
          'One more read lets Proc1 notice a message that it is not waiting for. It is then not deadlocked, so the update player need not help it on.',
        source: { kind: 'pcs-update', text: overtaking },
      },
    ],
  },
  {
    heading: 'Process fairness',
    examples: [
      {
        title: 'A starved process',
        about:
          'The process player would like to run P1 for ever and leave P2 alone. See what fairness asks of her once the write has reached memory.',
        program: starvedProcess,
      },
      {
        title: 'Round robin',
        about:
          'The configuration never changes, yet fairness wants both processes to run. No positional strategy does that: the process player must remember whose turn it is.',
        program: roundRobin,
      },
      {
        title: 'The update player drives the channel',
        about:
          'Each transition of the channel system has a process that offers it through z. The update player picks one by flushing it, and fairness makes Proc1 follow.',
        source: { kind: 'pcs-process', text: sendReceive },
      },
    ],
  },
  {
    heading: 'Store against load',
    examples: [
      THREE_PROCESSES,
      LAST_WRITE_WINS,
      {
        title: 'The smallest difference',
        about:
          'P2 writes and reads its write back, for ever, and P1 writes once. See under which buffers the update player can slip that write in between.',
        program: smallestDifference,
        view: 'compare',
      },
      {
        title: 'The smallest race',
        about:
          'P3 waits for the 1, and a 0 may overwrite it. See who decides the order of the two writes under each kind of buffer.',
        program: smallestRace,
        view: 'compare',
      },
    ],
  },
  {
    heading: 'Infinite plays',
    examples: [
      {
        title: 'A spin-wait',
        about:
          'P2 spins until it sees the write of P1, so there is never a deadlock for update fairness to forbid. Eventual fairness asks what hardware gives: every write arrives at some time.',
        program: spinWait,
        view: 'compare',
        options: { varied: 'fairness' },
      },
      {
        title: 'Is Peterson live?',
        about:
          'Both processes must enter again and again, never together, and every enabled transition must be taken at last. Watch how long the update player keeps the flags back.',
        program: peterson,
        settings: LIVE_AND_SAFE,
      },
      {
        title: 'Is it live with fences?',
        about:
          'Peterson’s lock and the same formula, with a fence in each process. Play until the loop closes, and see which parts of the formula it meets.',
        program: petersonFenced,
        settings: LIVE_AND_SAFE,
      },
      {
        title: 'Can test and set starve?',
        about:
          'P0 tries again and again, so the scheduler is fair to it. Watch who holds the lock at each of its tries.',
        program: testAndSet,
        view: 'reach',
        options: { runs: 'forever', meets: 'fin(P0.cs)' },
      },
      {
        title: 'Can a ticket lock starve?',
        about:
          'A ticket is drawn in one step that cannot fail, and tickets are served in order. Take fairness away, and see which kind the answer needs.',
        program: ticket,
        view: 'reach',
        options: { runs: 'forever', meets: 'fin(P1.cs0 | P1.cs1)' },
      },
      {
        title: 'What the separation rests on',
        about:
          'On the left the update player may hold a write back for ever, as in the paper. On the right every write must arrive, with the same store buffers.',
        program: THREE_PROCESSES.program,
        view: 'compare',
        options: { varied: 'fairness' },
      },
    ],
  },
  {
    heading: 'Other memory models',
    examples: [
      {
        title: 'Message passing under pso',
        about:
          'P1 writes its data and then raises a flag. One store buffer keeps them in that order, but with a queue for each variable the flag can overtake the data.',
        program: messagePassing,
        view: 'compare',
        options: { right: 'pso' },
      },
    ],
  },
  {
    heading: 'Undecidability',
    examples: [
      {
        title: 'No bound is enough',
        about:
          'The update player has to flush exactly up to the 2, and P1 can bury it deeper than any bound. The solver finds her win by summarising the buffer in stretches, each of which ends at the latest copy of a message.',
        program: noBound,
      },
      {
        title: 'No method is enough',
        about:
          'The update player has to flush exactly up to the first 2, which lies deeper than any bound and ends no stretch. See what the solver says when none of its finite games settles the real one.',
        program: hiddenTwo,
      },
    ],
  },
  {
    heading: 'Litmus tests',
    examples: [
      {
        title: 'SB: store buffering',
        about:
          'Each thread writes one variable and then reads the other. Can both reads miss the writes?',
        litmus: sb,
        anyGame: true,
      },
      {
        title: 'MP: message passing',
        about:
          'P0 writes its data and then raises a flag, through one buffer. Can P1 see the flag and still miss the data?',
        litmus: mp,
      },
      {
        title: 'LB: load buffering',
        about:
          'Each thread reads one variable and then writes the other. Can both read what is written only later?',
        litmus: lb,
        anyGame: true,
      },
      {
        title: 'IRIW: independent writes',
        about:
          'Two threads write, and two others read both variables in opposite orders. With one shared memory, can they disagree on which write came first?',
        litmus: iriw,
      },
      {
        title: '2+2W: two writes each',
        about:
          'Each thread writes both variables, and an observer reads the final memory. Can both first writes be the ones that last?',
        litmus: twoPlusTwoW,
      },
    ],
  },
  {
    heading: 'Locks as code',
    examples: [
      {
        title: 'Peterson’s lock',
        about:
          'Each process raises its flag and gives way to the other. Follow the run line by line, and see where the two writes are when it enters.',
        program: petersonCode,
        view: 'reach',
      },
      {
        title: 'Dekker’s lock',
        about:
          'A process that finds the other’s flag raised may step back and raise its own again. That makes two places in which a write comes just before a look.',
        program: dekkerCode,
        view: 'reach',
      },
      {
        title: 'Lamport’s fast lock',
        about:
          'A process writes x and reads y, and then writes y and reads x. Each of the two checks counts on a write that may still be in the buffer.',
        program: lamportFast,
        view: 'reach',
      },
      {
        title: 'Bakery',
        about:
          'Each process draws a number above the other’s, for two rounds. A number that waits in a buffer looks like no number at all.',
        program: bakery,
        view: 'reach',
      },
      {
        title: 'Tickets',
        about:
          'A process claims the next ticket with a cas, and tries again if another was quicker. Choose pso, where the plain write that hands the lock on can overtake the one before it.',
        program: ticketCode,
        view: 'reach',
      },
      {
        title: 'Test and set',
        about:
          'A process repeats an atomic exchange until it finds the lock free, and a plain write frees it again. That is enough while writes keep their order, so try pso too.',
        program: testAndSet,
        view: 'reach',
      },
      {
        title: 'Seqlock',
        about:
          'A writer makes two rounds, and a reader keeps only what it read between two equal, even counts. It rests on the order of writes, which pso gives up.',
        program: seqlock,
        view: 'reach',
      },
      {
        title: 'Work stealing',
        about:
          'The owner of a deque lowers its bottom and then reads its top. While that write waits, a thief can steal the very task that the owner takes.',
        program: workStealing,
        view: 'reach',
      },
    ],
  },
  {
    heading: 'Locks as automata',
    examples: [
      {
        title: 'Dekker',
        about:
          'Each process raises its flag and looks at the other’s. Watch where the flags are at the moment of looking.',
        program: dekker,
        view: 'reach',
      },
      {
        title: 'Dekker with fences',
        about:
          'A fence now stands between raising the flag and looking. The answer covers any number of rounds and buffers of any length.',
        program: dekkerFenced,
        view: 'reach',
      },
      {
        title: 'Peterson',
        about:
          'Each process raises its flag and gives way to the other. Both writes can still be in its buffer when it decides to enter.',
        program: peterson,
        view: 'reach',
      },
      {
        title: 'Peterson with fences',
        about:
          'One fence after the second write empties the buffer of both. Move it up between the two writes, and see whether that is enough.',
        program: petersonFenced,
        view: 'reach',
      },
      {
        title: 'Ticket lock',
        about:
          'A ticket is drawn in one atomic step, which needs an empty buffer. The release is a plain write, and may arrive late.',
        program: ticket,
        view: 'reach',
      },
      {
        title: 'Ticket lock with fences',
        about:
          'A fence now follows the release. Compare the answer with that of the lock without it: does a late release endanger anyone?',
        program: ticketFenced,
        view: 'reach',
      },
    ],
  },
];

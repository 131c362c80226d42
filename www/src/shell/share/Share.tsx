import { Check, Copy, FileDown, Info, Share2 } from 'lucide-preact';
import type { ComponentChildren } from 'preact';
import { useId, useRef, useState } from 'preact/hooks';
import { messageOf } from '../../core/state/notices.ts';
import { state, update, type State } from '../../core/state/state.ts';
import { Button } from '../../drawing/ui/Button.tsx';
import { Dialog } from '../../drawing/ui/Dialog.tsx';
import { download, fileName } from '../../drawing/ui/download.ts';
import { ownBase, privacy, publicBase } from '../../core/storage/address.ts';
import { pack } from '../../core/storage/packing.ts';
import { pageFile } from '../../core/storage/page-file.ts';
import { LONGEST_ADDRESS } from '../../core/storage/entry.ts';
import './share.css';

/** Mail and chat programs are known to cut links that are longer. */
const SAFE_LENGTH = 2000;

function Note({ children }: { children: ComponentChildren }) {
  return (
    <p class="share-note">
      <Info aria-hidden="true" />
      <span>{children}</span>
    </p>
  );
}

function Copyable({ label, text, primary }: { label: string; text: string; primary?: boolean }) {
  const [field, id] = [useRef<HTMLInputElement>(null), useId()];
  const [outcome, setOutcome] = useState<'copied' | 'refused'>();
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(text);
      setOutcome('copied');
    } catch {
      field.current?.select();
      setOutcome('refused');
    }
  };
  return (
    <div class="share-copy">
      <label class="eyebrow" for={id}>
        {label}
      </label>
      <input
        id={id}
        ref={field}
        class="field"
        readOnly
        value={text}
        onFocus={() => field.current?.select()}
      />
      <Button
        look={primary ? 'primary' : 'plain'}
        icon={outcome === 'copied' ? Check : Copy}
        label={outcome === 'copied' ? 'Copied' : 'Copy'}
        onClick={() => void copy()}
      />
      {outcome === 'refused' && (
        <p role="alert">The browser refused to copy. The text is selected, for you to copy.</p>
      )}
    </div>
  );
}

function Links({ link, embedded }: { link: string; embedded: string }) {
  const hidden = privacy();
  const base = hidden && publicBase ? publicBase : ownBase();
  if (link.length > LONGEST_ADDRESS)
    return <Note>This is too much for a link. Send the saved page.</Note>;
  const source = `${base}#${embedded}`.replaceAll('&', '&amp;').replaceAll('"', '&quot;');
  return (
    <>
      <Copyable primary label="Link" text={`${base}#${link}`} />
      {hidden && (
        <Note>
          This page {hidden === 'file' ? 'is a file' : 'is served only'} on your computer, so{' '}
          {publicBase
            ? `others cannot open its address. The link leads to ${publicBase} instead.`
            : 'others cannot open this link. Send them the saved page instead.'}
        </Note>
      )}
      {link.length > SAFE_LENGTH && (
        <Note>Some mail and chat programs cut links as long as this one.</Note>
      )}
      <Copyable
        label="Frame for HTML slides"
        text={`<iframe src="${source}" title="TSO games" width="1024" height="640" allow="fullscreen"></iframe>`}
      />
    </>
  );
}

function SavePage({ link, title }: { link: string; title: string }) {
  const [failure, setFailure] = useState<string>();
  const save = async () => {
    try {
      download(fileName(title, 'html'), await pageFile(link));
      setFailure(undefined);
    } catch (error) {
      setFailure(messageOf(error));
    }
  };
  return (
    <div class="share-file">
      <p>
        The whole page as one file, with all this inside. It needs no network: mail it, or carry it
        to a talk.
      </p>
      <Button icon={FileDown} label="Save as HTML" onClick={() => void save()} />
      {failure && <p role="alert">{failure}</p>}
    </div>
  );
}

function Ways({ shared }: { shared: State }) {
  const link = pack(shared);
  const embedded = pack({ ...shared, options: { ...shared.options, display: 'embed' } });
  if (link === undefined || embedded === undefined)
    return <p role="alert">This is too large for a link. Pass the program on as a file.</p>;
  return (
    <>
      <Links link={link} embedded={embedded} />
      <SavePage link={link} title={shared.title} />
    </>
  );
}

export function ShareButton() {
  // What is shared stands still, even while a play runs on behind the dialog.
  const [shared, setShared] = useState<State>();
  const rename = (title: string) => {
    update({ title });
    setShared(shared && { ...shared, title });
  };
  return (
    <>
      <Button look="quiet" icon={Share2} label="Share" onClick={() => setShared(state.peek())} />
      {shared && (
        <Dialog title="Share" onClose={() => setShared(undefined)}>
          <p class="soft">
            A link holds the program, the game, the view and the play with its branches and
            captions. Nothing is uploaded.
          </p>
          <label class="share-title">
            <span class="eyebrow">Title</span>
            <input
              class="field"
              value={shared.title}
              onInput={(event) => rename(event.currentTarget.value)}
            />
          </label>
          <Ways key={shared.title} shared={shared} />
        </Dialog>
      )}
    </>
  );
}

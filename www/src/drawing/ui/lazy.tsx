/** Components that the first screen does not need. They are fetched soon after it, or when shown. */
import { signal } from '@preact/signals';
import type { ComponentChild, ComponentType, FunctionComponent } from 'preact';
import { noticeMissingScript } from '../../core/state/notices.ts';

const fetchers: (() => Promise<void>)[] = [];

export function lazy<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
  meanwhile: ComponentChild = null,
): FunctionComponent<Props> {
  const loaded = signal<ComponentType<Props>>();
  const fetch = async () => void (loaded.value = await load());
  fetchers.push(fetch);
  return function Lazy(props) {
    const Loaded = loaded.value;
    if (Loaded) return <Loaded {...props} />;
    fetch().catch(noticeMissingScript);
    return meanwhile;
  };
}

/** A failure here is no loss until the component is wanted. */
export async function fetchComponents(): Promise<void> {
  await Promise.allSettled(fetchers.map((fetch) => fetch()));
}

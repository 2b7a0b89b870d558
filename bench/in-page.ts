// These run in the app's frame, so each must stand alone.

export interface Vitals {
  lcp: number;
  cls: number;
}

/** Milliseconds from the next event of this kind until the frame after it has been painted. */
export function timeNextPaint(eventType: string): void {
  const painted = new Promise<number>((resolve) => {
    const onEvent = ({ timeStamp }: Event): void => {
      requestAnimationFrame(() => {
        const channel = new MessageChannel();
        channel.port1.onmessage = () => {
          resolve(performance.now() - timeStamp);
        };
        channel.port2.postMessage(null);
      });
    };
    addEventListener(eventType, onEvent, { capture: true, once: true });
  });
  Object.assign(window, { painted });
}

export function paintTime(): Promise<number> {
  return (window as unknown as { painted: Promise<number> }).painted;
}

export function readVitals(): Vitals {
  const entries = (type: string): PerformanceEntry[] => {
    const observer = new PerformanceObserver(() => undefined);
    observer.observe({ type, buffered: true });
    return observer.takeRecords();
  };
  const shifts = entries("layout-shift") as (PerformanceEntry & { value: number })[];
  return {
    lcp: entries("largest-contentful-paint").at(-1)?.startTime ?? NaN,
    cls: shifts.reduce((sum, { value }) => sum + value, 0),
  };
}

import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useEffect, useState } from 'react';

/**
 * The server's answer about something that is being typed. It is asked after a pause, and never while an earlier
 * question is open. Until `isCurrent`, the answer is to an earlier value.
 */
export function useSettledQuery<Value, Answer>(
  name: string,
  value: Value,
  pauseMs: number,
  ask: (value: Value) => Promise<Answer>,
) {
  const now = JSON.stringify(value);
  const [asked, setAsked] = useState(now);
  const { data, error, isFetching, isPlaceholderData } = useQuery({
    queryKey: ['result', name, asked],
    queryFn: () => ask(JSON.parse(asked) as Value),
    placeholderData: keepPreviousData,
    refetchOnWindowFocus: false,
    gcTime: 0,
  });
  useEffect(() => {
    if (isFetching) return;
    const timer = setTimeout(() => setAsked(now), pauseMs);
    return () => clearTimeout(timer);
  }, [now, isFetching, pauseMs]);
  return { data, error, isCurrent: asked === now && !isPlaceholderData && data !== undefined };
}

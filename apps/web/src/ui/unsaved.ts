import { useEffect } from 'react';

/** Asks before work that is not stored is left, by closing the page or by one of its links. */
export function useUnsaved(isUnsaved: boolean): void {
  useEffect(() => {
    if (!isUnsaved) return;
    const onUnload = (event: Event): void => event.preventDefault();
    function onClick(event: MouseEvent): void {
      const leaves =
        (event.target as Element).closest('a[href]:not([download])') && !event.ctrlKey && !event.metaKey;
      if (!leaves || confirm('Leave this page, and lose what you have changed?')) return;
      event.preventDefault();
      event.stopPropagation();
    }
    addEventListener('beforeunload', onUnload);
    addEventListener('click', onClick, true);
    return () => {
      removeEventListener('beforeunload', onUnload);
      removeEventListener('click', onClick, true);
    };
  }, [isUnsaved]);
}

/** What a file holds, and what its reader would have the user check. */
export interface Reading<Content> {
  content: Content;
  warnings: string[];
}

// What build.ts puts into the page.
declare const built: {
  /** The script of a worker. */
  worker: string;
  /** The document of the pane's frame. */
  frame: string;
  /** The models of protocols/, by their paths below it. */
  examples: Record<string, string>;
};

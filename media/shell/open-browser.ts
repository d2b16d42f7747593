/** Shows a URL in the user's browser. False if that could not be tried. */
export async function openBrowser(url: string): Promise<boolean> {
  const { default: open } = await import('open');
  return open(url).then(
    (opener) => Boolean(opener.on('error', String)),
    () => false,
  );
}

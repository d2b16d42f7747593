/** Monaco, CodeMirror 5 and 6, and Ace. They close brackets, indent lines and complete words as keys are pressed. */
export const codeEditors = '.monaco-editor, .CodeMirror, .cm-editor, .ace_editor';

import { computed } from '@preact/signals';
import { type JSX, render } from 'preact';
import { Chapters } from './panels/chapters.js';
import { Clips } from './panels/clips.js';
import { Header } from './panels/header.js';
import { KeyHelp, Notices } from './panels/notices.js';
import { Secrets } from './panels/secrets.js';
import { Toolbar } from './panels/toolbar.js';
import { Transcript } from './panels/transcript.js';
import { Player } from './player/player.js';
import { listenForKeys } from './state/keys.js';
import { followServer } from './state/server.js';
import { project } from './state/store.js';
import { TimelinePanel } from './timeline/timeline.js';

import './styles/base.css';
import './styles/panels.css';
import './styles/player.css';
import './styles/timeline.css';

const hasProject = computed(() => project.value !== undefined);

function App(): JSX.Element {
  return (
    <div class="app">
      <Header />
      <main>
        <Notices />
        {hasProject.value && (
          <>
            <Clips />
            <Player />
            <div class="panel side">
              <Secrets />
              <Chapters />
              <Transcript />
            </div>
            <Toolbar />
            <TimelinePanel />
          </>
        )}
        <KeyHelp />
      </main>
    </div>
  );
}

render(<App />, document.body);
listenForKeys();
followServer();

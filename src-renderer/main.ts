import './host/no-eval';
import '@fontsource-variable/inter/wght.css';
import './styles/tokens.css';
import './styles/base.css';
import './styles/controls.css';
import { createPinia } from 'pinia';
import { createApp } from 'vue';
import App from './shell/App.vue';
import { keepFocusAfterAltClick } from './shell/menu-bar';
import { useNotices } from './stores/notices';

const app = createApp(App).use(createPinia());
// Actions let their failures rise, so that every one is shown in the same way.
app.config.errorHandler = (error) => useNotices().fail(error);
window.addEventListener('unhandledrejection', (event) => {
  event.preventDefault();
  useNotices().fail(event.reason);
});
keepFocusAfterAltClick(window);
app.mount('#app');

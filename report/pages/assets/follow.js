// Reloads the page when --watch has written a new one. A page from a file may not read files, but it may show one
// in a frame. So it keeps loading itself into a hidden frame, where this script only reports its edition and stops.
// A page that is written when the watch ends lacks this script, and its silence means the same as a new edition.
"use strict";
{
  const edition = document.currentScript.dataset.edition;
  const probeName = "sate-probe";
  if (window.name === probeName) {
    parent.postMessage(edition, "*");
    window.stop();
  } else {
    const pause = 300;
    const patience = 2000;
    const probe = () => {
      const frame = Object.assign(document.createElement("iframe"), { name: probeName, hidden: true });
      let silence;
      const listen = (event) => {
        if (event.source !== frame.contentWindow) return;
        removeEventListener("message", listen);
        clearTimeout(silence);
        frame.remove();
        if (event.data === edition) setTimeout(probe, pause);
        else location.reload();
      };
      addEventListener("message", listen);
      frame.addEventListener("load", () => {
        if (frame.isConnected) silence = setTimeout(() => location.reload(), patience);
      });
      frame.src = `${location.href.split(/[?#]/)[0]}?${Date.now()}`;
      document.documentElement.append(frame);
    };
    setTimeout(probe, pause);
  }
}

// The row of tabs, with the keys that people expect of one.

const tabs = [...document.querySelectorAll("[role=tab]")];
const viewOf = (tab) => tab.getAttribute("aria-controls");

export function currentView() {
  return viewOf(tabs.find((tab) => tab.ariaSelected === "true"));
}

/** An unknown view means the first. */
export function selectView(view) {
  const chosen = tabs.find((tab) => viewOf(tab) === view) ?? tabs[0];
  for (const tab of tabs) {
    tab.ariaSelected = String(tab === chosen);
    tab.tabIndex = tab === chosen ? 0 : -1;
    document.getElementById(viewOf(tab)).hidden = tab !== chosen;
  }
  for (const part of document.querySelectorAll("[data-views]")) {
    part.hidden = !part.dataset.views.split(" ").includes(viewOf(chosen));
  }
}

export function watchTabs(changed) {
  tabs.forEach((tab, place) => {
    tab.onclick = () => {
      selectView(viewOf(tab));
      changed();
    };
    tab.onkeydown = (event) => {
      const next = { ArrowLeft: place - 1, ArrowRight: place + 1, Home: 0, End: -1 }[event.key];
      if (next === undefined || event.altKey) return;
      event.preventDefault();
      tabs.at(next % tabs.length).focus();
      tabs.at(next % tabs.length).click();
    };
  });
}

/** The keyboard goes on from the open view, as the control that led there is now hidden. */
export function focusView() {
  const panel = document.getElementById(currentView());
  panel.tabIndex = -1;
  panel.focus({ preventScroll: true });
  scrollTo(0, 0);
}

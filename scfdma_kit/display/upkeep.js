// Runs once for each notebook, and draws nothing.

const MODEL_ID = /[0-9a-f]{32}/g;
const WIDGET = "application/vnd.jupyter.widget-view+json";
const RETRY_MS = 3000;

// All that follows leans on JupyterLab's insides, which may change. If an action fails, at once or
// later, it gives undefined and JupyterLab carries on in its own way.
function guarded(action) {
  const warn = (error) => console.warn(`scfdma-kit: ${action.name} was skipped.`, error);
  return (...given) => {
    try {
      const result = action(...given);
      return result instanceof Promise ? void result.catch(warn) : result;
    } catch (error) {
      warn(error);
    }
  };
}

// JupyterLab saves the widgets whose kernel lives. So each Run All would add a set to the file, and
// a save on the next day would lose them all. This saves the widgets that the outputs show.
function saveWhatIsShown(manager) {
  const usual = manager.get_state_sync;
  if (!usual) return;
  const shownState = (...given) => {
    const asIfLive = (model) => Object.create(model, { comm_live: { value: true } });
    const models = [...manager._modelsSync.values()];
    const live = new Map(models.map((model) => [model.model_id, asIfLive(model)]));
    const saved = usual.apply(Object.create(manager, { _modelsSync: { value: live } }), given);
    if (saved instanceof Promise) return saved; // which counts as a failure

    const upkeep = models.findLast((model) => model.get("_anywidget_id")?.endsWith(".Upkeep"));
    const idsIn = (part) => JSON.stringify(part ?? "").match(MODEL_ID) ?? [];
    const shown = new Set(idsIn([...manager.context.model.toJSON().cells, upkeep?.model_id]));
    for (const id of shown) idsIn(saved.state[id]).forEach((child) => shown.add(child));
    for (const id of Object.keys(saved.state)) if (!shown.has(id)) delete saved.state[id];
    return saved;
  };
  manager.get_state_sync = (...given) =>
    guarded(shownState)(...given) ?? usual.apply(manager, given);
}

// Otherwise a try on a board is no reason to autosave, or to ask before closing.
function countChangesAsEdits(manager) {
  const edited = () => manager.isDisposed || manager.setDirty();
  const follow = async (coming) => (await coming).on("change", guarded(edited));
  const usual = manager.register_model.bind(manager);
  Object.values(manager._models).forEach(guarded(follow));
  manager.register_model = (...given) => {
    const result = usual(...given);
    guarded(follow)(given[1]);
    return result;
  };
}

// ipywidgets notices a restart, but not a kernel that dies, is shut down, or is swapped.
function noticeLostKernel(manager) {
  const session = manager.context.sessionContext;
  const swapped = (_, { oldValue }) => oldValue && manager.disconnect();
  const died = (_, status) => status === "autorestarting" && manager.disconnect();
  session.kernelChanged.connect(guarded(swapped));
  session.statusChanged.connect(guarded(died));
}

// An output waits 2 s for its saved widget, and gives up for good if that comes just then.
function redrawMissing(manager) {
  for (const { outputs } of manager.context?.model.cells ?? []) {
    for (let place = 0; place < (outputs?.length ?? 0); place++) {
      const model = manager._modelsSync.get(outputs.get(place).data[WIDGET]?.model_id);
      if (model && !model.comm_live && !Object.keys(model.views).length) {
        outputs.get(place).setData({}); // changes nothing, but draws it again
      }
    }
  }
}

function retryOnceRestored(manager) {
  const retry = () => setTimeout(guarded(redrawMissing), RETRY_MS, manager);
  if (manager.restoredStatus) retry();
  manager.restored.connect(retry);
}

// ipywidgets gives a slider no name for a screen reader, and lets a dead control move.
function tendControls() {
  for (const row of document.querySelectorAll(".scfdma-controls")) {
    const isDead = row.matches(".jupyter-widgets-disconnected");
    for (const control of row.children) control.inert = isDead;
    for (const slider of row.querySelectorAll(".widget-slider")) {
      const words = (part) => slider.querySelector(part)?.textContent ?? "";
      for (const handle of slider.querySelectorAll("[role=slider]")) {
        handle.ariaLabel = words(".widget-label");
        handle.ariaValueText = words(".widget-readout");
      }
    }
  }
}

function initialize({ model }) {
  const manager = model.widget_manager;
  if (manager.hasUpkeep) return;
  manager.hasUpkeep = true;
  const inJupyterLab = manager.context;
  if (inJupyterLab) {
    const patches = [saveWhatIsShown, countChangesAsEdits, noticeLostKernel, retryOnceRestored];
    for (const patch of patches) guarded(patch)(manager);
  }
  const changes = { subtree: true, childList: true, attributeFilter: ["class"] };
  window.scfdmaWatcher ??= new MutationObserver(guarded(tendControls));
  window.scfdmaWatcher.observe(document.body, changes);
  tendControls();
}

export default { initialize: guarded(initialize) };

import { element, fromTemplate, renderIfChanged, showPerson } from "./dom.js";
import { messageParts } from "./message.js";
import { post } from "./server.js";

const TOAST_MILLISECONDS = 3500;

/** One person's chat with the bot. `app` does what reaches beyond it: `pickPoint`, `join`, `own` and `show`. */
export class Phone {
  #app;
  #messages = new Map();
  #toastsSeen;
  #toastTimer;

  constructor(id, app) {
    this.id = id;
    this.#app = app;
    this.root = fromTemplate("phone");
    const input = this.#find("form input");
    this.#find("form").onsubmit = (event) => {
      event.preventDefault();
      if (input.value.trim()) this.sendText(input.value);
      input.value = "";
    };
    const list = this.#find(".messages");
    new ResizeObserver(() => (list.scrollTop = list.scrollHeight)).observe(list);
    input.oninput = () => this.#showCommands(input.value === "/");
    this.#find(".show-commands").onclick = () => this.#showCommands(this.#find(".commands").hidden);
    this.#find(".share-pin").onclick = () => this.#sharePin();
    this.#find(".share-contact").onclick = () => this.#act("contact");
    this.#find(".automatic input").onchange = ({ target }) => this.#act("automatic", { on: target.checked });
  }

  sendText(text) {
    this.#showCommands(false);
    return this.#act("text", { text });
  }

  press(message, data) {
    return this.#act("press", { message, data });
  }

  join(code) {
    this.#app.join(code);
  }

  show(id) {
    this.#app.show(id);
  }

  toast(text) {
    const toast = Object.assign(this.#find(".toast"), { textContent: text, hidden: false });
    clearTimeout(this.#toastTimer);
    this.#toastTimer = setTimeout(() => (toast.hidden = true), TOAST_MILLISECONDS);
  }

  update(person, screen) {
    const title = `${person.name}'s phone`;
    this.root.ariaLabel = title;
    showPerson(this.root, { ...person, about: person.generated ? `Generated · ${person.about}` : person.about }, title);
    this.#find(".automatic").hidden = !person.generated;
    this.#find(".automatic input").checked = screen.automatic;
    renderIfChanged(this.#find(".commands"), Object.entries(screen.menu), (menu) => menu.map((entry) => this.#command(...entry)));
    renderIfChanged(this.#find(".suggestions"), screen.suggestions, (texts) => texts.flatMap((text) => ["Don’t know this map? Try", this.#key({ text })]));
    renderIfChanged(this.#find(".errands"), Object.entries(screen.errands), (errands) => errands.map((entry) => this.#errand(...entry)));
    renderIfChanged(this.#find(".keys"), screen.keys, (rows) =>
      rows.map((row) => element("div", { className: "row" }, ...row.map((key) => this.#key(key)))),
    );
    this.#updateMessages(screen.messages);
    this.#showPinned(screen.messages.find(({ id }) => id === screen.pinned));
    if (screen.toasts > this.#toastsSeen) this.toast(screen.toast);
    this.#toastsSeen = screen.toasts;
  }

  #updateMessages(messages) {
    const list = this.#find(".messages");
    const kept = new Set(messages.map((message) => message.id));
    for (const [id, shown] of this.#messages) if (!kept.has(id)) shown.remove();
    let day;
    let changed = false;
    for (const message of messages) {
      if (!this.#messages.has(message.id)) {
        if (message.day !== day) list.append(element("p", { className: "day" }, message.day));
        this.#messages.set(message.id, list.appendChild(element("article", { className: message.own ? "message own" : "message" })));
      }
      day = message.day;
      const redrawn = renderIfChanged(this.#messages.get(message.id), message, () => messageParts(message, this));
      changed ||= redrawn && messages.slice(-2).includes(message);
    }
    if (changed) list.scrollTop = list.scrollHeight;
  }

  #showPinned(message) {
    const bar = Object.assign(this.#find(".pinned"), { hidden: !message });
    if (!message) return;
    bar.textContent = `Pinned: ${message.text.slice(0, 120)}`;
    bar.onclick = () => this.#messages.get(message.id).scrollIntoView();
  }

  #command(name, description) {
    const onclick = () => {
      this.#find("form input").value = "";
      this.sendText(`/${name}`);
    };
    return element("button", { onclick }, description, element("span", {}, `/${name}`));
  }

  #errand(name, label) {
    const onclick = () => post(`/organiser/${name}`).then(({ id }) => id && this.#app.own(id), (error) => this.toast(error.message));
    return element("button", { onclick }, label);
  }

  #key(key) {
    const onclick = () => {
      if (key.request_location) this.#sharePin();
      else if (key.request_contact) this.#act("contact");
      else this.sendText(key.text);
    };
    return element("button", { onclick }, key.text);
  }

  async #sharePin() {
    const point = await this.#app.pickPoint();
    if (point) this.#act("pin", point);
  }

  #showCommands(shown) {
    this.#find(".commands").hidden = !shown;
  }

  #act(action, body) {
    return post(`/phones/${this.id}/${action}`, body).catch((error) => this.toast(error.message));
  }

  #find(selector) {
    return this.root.querySelector(selector);
  }
}

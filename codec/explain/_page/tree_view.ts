// Part of the page's script: the tree of fields.

export const TREE_VIEW = `
const tree = $("tree");
const fieldOfItem = new WeakMap();
const MAX_INDENT = 24;
const MAX_PREVIEW = 8;

// What a folded field shows of its first values.
function previewOf({ children }) {
  return children.filter(({ value }) => value).slice(0, MAX_PREVIEW)
    .map(({ label, value }) => label.startsWith("[") ? value : label + " " + value)
    .join(", ");
}

function addItem(list, field, depth) {
  const item = add(list, "li");
  item.setAttribute("role", "treeitem");
  item.tabIndex = -1;
  if (field.children.length > 0) item.ariaExpanded = false;
  const line = add(item, "div", "line");
  line.style.setProperty("--depth", Math.min(depth, MAX_INDENT));
  line.classList.toggle("aside", field.kind !== "field" || field === root);
  line.classList.toggle("bad", !field.ok);
  const twist = add(line, "span", "twist");
  if (field.hue !== undefined && field.children.length === 0) {
    twist.classList.add("leaf");
    twist.style.setProperty("--hue", field.hue);
  }
  add(line, "span", "label", field.label);
  const value = field.value || field.targets[0]?.value;
  if (value) add(line, "span", "value", value);
  else if (field.kind === "field") add(line, "span", "preview", previewOf(field));
  for (const target of field.targets) {
    const link = add(line, "button", "link", "\\u2192 " + addressOf(target.space, target.start));
    link.tabIndex = -1;
    link.onclick = (event) => {
      event.stopPropagation();
      goTo(target);
    };
  }
  add(line, "span", "type", field.type || (field.ok || field.end > field.start ? sizeOf(field) : ""));
  item.ariaLabel = [field.label, value, field.ok ? "" : "failed"].filter(Boolean).join(", ");
  Object.assign(field, { item, line, depth });
  fieldOfItem.set(item, field);
}

const isOpen = (field) => field.item.ariaExpanded === "true";

// Children are built when they are first shown.
function setOpen(field, open) {
  if (field.children.length === 0) return;
  if (!field.list) {
    field.list = add(field.item, "ul");
    field.list.setAttribute("role", "group");
    for (const child of field.children) addItem(field.list, child, field.depth + 1);
  }
  field.list.hidden = !open;
  field.item.ariaExpanded = open;
}

function ancestorsOf(field) {
  const ancestors = [];
  for (let step = field.parent; step; step = step.parent) ancestors.push(step);
  return ancestors.reverse();
}

// The field itself, or the folded one that hides it.
const inSight = (field) => ancestorsOf(field).find((step) => !isOpen(step)) ?? field;

function fieldsInSight(field = root, list = []) {
  list.push(field);
  if (isOpen(field)) for (const child of field.children) fieldsInSight(child, list);
  return list;
}

// Opens the top fields, and then level after level until a screenful or two shows.
function openFirstLevels() {
  let room = 60;
  const queue = [root];
  for (const field of queue) {
    const isPlainPointer = field.children.every((child) => isTarget(child) && child.children.length === 0);
    const fits = (field.depth < 2 && room > 0) || field.children.length <= room;
    if (field !== root && (!fits || isPlainPointer)) continue;
    setOpen(field, true);
    room -= field.children.length;
    queue.push(...field.children);
  }
}

const fieldUnder = ({ target }) => fieldOfItem.get(target.closest("li"));

tree.onpointermove = (event) => point(fieldUnder(event), tree);
tree.onpointerleave = () => point(undefined, tree);
tree.onclick = (event) => {
  const field = fieldUnder(event);
  if (!field) return;
  if (event.target.matches(".twist") || event.detail === 2) setOpen(field, !isOpen(field));
  select(field);
};
tree.addEventListener("focusin", (event) => {
  const field = fieldOfItem.get(event.target);
  if (field && field !== selected) select(field);
});
tree.onkeydown = (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  const list = fieldsInSight();
  const page = Math.floor(tree.clientHeight / ROW_HEIGHT);
  const move = (by) => select(list[Math.max(Math.min(list.indexOf(selected) + by, list.length - 1), 0)]);
  const toggle = () => setOpen(selected, !isOpen(selected));
  const action = {
    ArrowDown: () => move(1),
    ArrowUp: () => move(-1),
    PageDown: () => move(page),
    PageUp: () => move(-page),
    Home: () => move(-Infinity),
    End: () => move(Infinity),
    ArrowRight: () => isOpen(selected) ? move(1) : toggle(),
    ArrowLeft: () => isOpen(selected) ? toggle() : select(selected.parent),
    Enter: () => selected.targets.length > 0 ? follow(selected) : toggle(),
    Backspace: () => select(selected.parent),
    " ": toggle,
  }[event.key];
  if (!action) return;
  event.preventDefault();
  action();
};
`;

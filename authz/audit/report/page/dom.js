"use strict";
/* exported html, svg, counted, pagedList */

// Strings become text nodes, so no name from a policy is ever read as markup.
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") {
      element.addEventListener(name, value);
    } else {
      element.setAttribute(name, value);
    }
  }
  for (const child of children.flat().filter(Boolean)) {
    element.append(child);
  }
  if (attributes.click && attributes.tabindex === 0) {
    element.addEventListener("keydown", (event) => {
      if (event.key === "Enter" || event.key === " ") {
        event.preventDefault();
        attributes.click(event);
      }
    });
  }
  return element;
}

function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

// Only one page of the items is ever in the document.
function pagedList(items, size, render) {
  const whole = html("div");
  const show = (first) => {
    const end = Math.min(first + size, items.length);
    const turn = (label, to) => {
      const button = html("button", { click: () => show(to) }, label);
      button.disabled = to < 0 || to >= items.length;
      return button;
    };
    const place = [first + 1, end, items.length].map((number) => number.toLocaleString("en"));
    whole.replaceChildren(html("div", {}, render(items.slice(first, end))));
    if (items.length > size) {
      whole.append(html("div", { class: "pager" }, `${place[0]} to ${place[1]} of ${place[2]}`,
        turn("Previous", first - size), turn("Next", first + size)));
    }
  };
  show(0);
  return whole;
}

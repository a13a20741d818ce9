// Elements are made only here, and strings only ever become text nodes.

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(Node|string)} children
 * @returns {HTMLElement}
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
function byId(id) {
  return document.getElementById(id);
}

/**
 * Scrolls a panel, and never the page, until `target` is in sight.
 * @param {HTMLElement} view
 * @param {?Element} target
 */
function reveal(view, target) {
  if (!target) return;
  const [frame, box] = [view.getBoundingClientRect(), target.getBoundingClientRect()];
  // Sticky headings cover the edge.
  const margin = Math.min(28, frame.height / 4);
  if (box.top < frame.top + margin || box.bottom > frame.bottom - margin / 2) {
    view.scrollTop += box.top - frame.top - Math.max(margin, (frame.height - box.height) / 2);
  }
  if (box.left < frame.left || Math.min(box.right, box.left + frame.width / 2) > frame.right) {
    view.scrollLeft += box.left - frame.left - frame.width / 3;
  }
}

/**
 * A range of `size` indexes below `count` that has `index` well inside it, and that seldom moves.
 * @param {number} index
 * @param {number} size
 * @param {number} count
 * @returns {number[]} The first, and the one after the last.
 */
function windowAround(index, size, count) {
  const stride = Math.ceil(size / 3);
  const first = Math.max(0, Math.min((Math.floor(index / stride) - 1) * stride, count - size));
  return [first, Math.min(count, first + size)];
}

// A link to a folded cell opens it.
"use strict";

(() => {
  function unfold() {
    const fold = document.getElementById(location.hash.slice(1))?.querySelector(":scope.tag_hide-cell > details");
    if (fold) fold.open = true;
  }

  addEventListener("hashchange", unfold);
  unfold();
})();

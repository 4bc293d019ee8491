// The user's menu closes as menus do: on Escape, or on a click elsewhere.

const menu = document.querySelector(".menu");

addEventListener("click", ({ target }) => (menu.open &&= menu.contains(target)));
menu.addEventListener("keydown", ({ key }) => {
  if (key !== "Escape") return;
  menu.open = false;
  menu.querySelector("summary").focus();
});

// While a decision is on its way, a second click or key does nothing. The server copes with both; this spares the wait.

const PATIENCE_MS = 10000;  // After a load that was stopped, the page must work again.
let sentAt = -Infinity;
const isSending = () => performance.now() - sentAt < PATIENCE_MS;

document.addEventListener("submit", (event) => {
  if (event.target.method !== "post") return;
  if (isSending()) event.preventDefault();
  else sentAt = performance.now();
});
document.addEventListener("click", (event) => {
  if (isSending() && event.target.closest("a[aria-keyshortcuts]")) event.preventDefault();
});
addEventListener("pageshow", () => { sentAt = -Infinity; });

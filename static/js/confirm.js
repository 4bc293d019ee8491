// A button with data-confirm="QUESTION" sends its form only once the question is answered.

addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

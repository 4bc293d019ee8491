// A form that was refused opens at its first fault.

document.querySelector('main [aria-invalid="true"]')?.focus();

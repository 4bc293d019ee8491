"""A lab's own methods: drafts, their approval, and retiring them."""

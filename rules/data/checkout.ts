// What the rules about a checkout share.

export const CHECKOUT = 'What Git and actions/checkout leave in a working tree';

import { z } from 'zod';

// The page's Content Security Policy forbids eval, which zod otherwise tries as soon as a schema is made.
z.config({ jitless: true });

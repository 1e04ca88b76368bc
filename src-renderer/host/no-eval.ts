import { z } from 'zod';

// The page's security policy forbids compiling code, and zod tries to as soon as a schema is made.
z.config({ jitless: true });

export * as core from 'deepwith';
export * as clone from 'deepwith/clone';
export * as faker from 'deepwith/faker';
export * as english from 'deepwith/faker/en';
export * as schema from 'deepwith/schema';
export * as z from 'zod';

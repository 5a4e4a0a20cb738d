/** What other folders add to every lab, a row each. */
import type { Action, Attachment, Section } from "./api.ts";

export const SECTIONS: Section[] = [];

export const ACTIONS: Action[] = [];

export const ATTACHMENTS: Attachment[] = [];

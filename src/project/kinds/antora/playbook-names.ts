/** Whether a file is named as Antora's playbooks usually are. */
export function mayBePlaybook(path: string): boolean {
  return /(?:^|\/)[\w-]*(?:playbook|site|preview|publish)[\w-]*\.ya?ml$/.test(path) && !path.startsWith('.');
}

/**
 * The arguments, with the studio's flags that npm took for its own. PowerShell drops the `--` of `npm start -- --browser`
 * under npm before 10.9.3, and npm then passes the flag on only as a variable.
 */
export function withSwallowedFlags(args, env) {
  const swallowed = [env.npm_config_browser === 'true' && '--browser', env.npm_config_open === '' && '--no-open'];
  return [...args, ...swallowed.filter((flag) => flag && !args.includes(flag))];
}

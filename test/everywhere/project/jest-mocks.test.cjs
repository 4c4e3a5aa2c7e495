/* global test, expect */
const { createMock } = require('@golevelup/ts-jest');
const { createBuilder } = require('deepwith');
const { mock, mockDeep } = require('jest-mock-extended');

test.each([createMock, mock, mockDeep])(
  'a mock keeps its methods in a base, a patch and a setter',
  (make) => {
    const repo = make();
    const service = createBuilder({ repo: {} });
    const builds = [
      createBuilder({ repo }).build(),
      service.build({ repo }),
      service.with.repo(repo).build(),
    ];
    repo.find.mockReturnValue('found');
    expect(builds.map((built) => built.repo.find())).toEqual(['found', 'found', 'found']);
    expect(repo.find).toHaveBeenCalledTimes(3);
  },
);
